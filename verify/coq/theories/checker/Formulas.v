(** Bounds on a formula over a block of classes. *)

From CrowKimura Require Export Rationals.

Section Counts.
  Local Open Scope Z_scope.

  Fixpoint count_over (c : count) (first last : Z) : Z * Z :=
    match c with
    | Index => (first, last)
    | Whole n => (n, n)
    | Plus x y => let (a, b) := count_over x first last in let (c, d) := count_over y first last in (a + c, b + d)
    | Times x y =>
        let (a, b) := count_over x first last in let (c, d) := count_over y first last in
        (Z.min (Z.min (a * c) (a * d)) (Z.min (b * c) (b * d)), Z.max (Z.max (a * c) (a * d)) (Z.max (b * c) (b * d)))
    | Magnitude x => let (a, b) := count_over x first last in (Z.max 0 (Z.max a (- b)), Z.max b (- a))
    end.

  Lemma count_over_ok c first last i :
    first <= i <= last -> fst (count_over c first last) <= count_at c i <= snd (count_over c first last).
  Proof.
    intros Hi. assert (linear : forall k x a b, a <= x <= b -> Z.min (k * a) (k * b) <= k * x <= Z.max (k * a) (k * b)).
    { intros k x a b H. destruct (Z_le_gt_dec 0 k);
        [assert (k * a <= k * x <= k * b) | assert (k * b <= k * x <= k * a)]; (lia || nia). }
    induction c as [| | x Hx y Hy | x Hx y Hy | x Hx]; simpl; try destruct (count_over x) as [a b];
      try destruct (count_over y) as [c d]; simpl in *; try lia.
    generalize (linear (count_at y i) _ _ _ Hx), (linear a _ _ _ Hy), (linear b _ _ _ Hy). lia.
  Qed.
End Counts.

Lemma power_between x a n b :
  0 < x -> (a <= n <= b)%Z -> powerRZ x a <= powerRZ x n <= powerRZ x b \/ powerRZ x b <= powerRZ x n <= powerRZ x a.
Proof.
  intros Hx Hn.
  assert (H : forall j k, (j <= k)%Z ->
            (1 <= x -> powerRZ x j <= powerRZ x k) /\ (x <= 1 -> powerRZ x k <= powerRZ x j)).
  { intros j k Hjk. replace k with (j + Z.of_nat (Z.to_nat (k - j)))%Z by lia.
    rewrite powerRZ_add, <- pow_powerRZ by lra. pose proof (powerRZ_lt x j Hx). split; intros Hx1.
    - generalize (pow_R1_Rle x (Z.to_nat (k - j)) Hx1). nra.
    - generalize (pow_incr x 1 (Z.to_nat (k - j)) ltac:(lra)). rewrite pow1. nra. }
  generalize (H a n (proj1 Hn)), (H n b (proj2 Hn)). lra.
Qed.

Section Formulas.
  Variables (bits : bigZ) (N : Z).

  Fixpoint exact_at (f : formula) (i : Z) : bigQ :=
    match f with
    | Constant n => exact n
    | Class => rational i
    | Length => rational N
    | Apply op a b => exactly op (exact_at a i) (exact_at b i)
    | Abs a => let x := exact_at a i in exactly Max x (exactly Sub (rational 0) x)
    | Power base n => BigQ.power (exact_at base i) (count_at n i)
    | If test yes no =>
        if relates Unequal (BigQ.compare (exact_at test i) (rational 0)) then exact_at yes i else exact_at no i
    end.

  Lemma exact_at_ok f i : of_rational (exact_at f i) = formula_at N f i.
  Proof.
    induction f; cbn [exact_at formula_at]; rewrite ?exactly_ok, ?rational_power_ok, ?compare_ok, ?rational_ok;
      auto using exact_ok; try congruence.
    - rewrite IHf. unfold operate, Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra.
    - rewrite IHf1. now destruct relates.
  Qed.

  (** The order of a and b throughout the block, if it is known. At a single class a near tie is settled exactly. *)
  Definition order_over a b first last A B :=
    if below (hi A) (lo B) then Some Lt
    else if below (hi B) (lo A) then Some Gt
    else if at_most (hi A) (lo B) && at_most (hi B) (lo A) then Some Eq
    else require (first =? last)%Z in Some (BigQ.compare (exact_at a first) (exact_at b first)).

  Lemma order_over_ok a b first last A B i :
    (first <= i <= last)%Z -> formula_at N a i ∈ A -> formula_at N b i ∈ B ->
    whenever (order_over a b first last A B) (eq (order (formula_at N a i) (formula_at N b i))).
  Proof.
    intros Hi [] []. unfold order_over.
    destruct (below (hi A) _) eqn:E; [apply below_lt in E | clear E];
      [|destruct (below (hi B) _) eqn:E; [apply below_lt in E | clear E]];
      [..|destruct andb eqn:E; [apply andb_prop in E as [?%at_most_le ?%at_most_le] | clear E]].
    1-3: unfold whenever, order; repeat destruct Rlt_dec; (reflexivity || lra).
    apply whenever_require. intros ?%Z.eqb_eq. replace first with i by lia.
    cbn [whenever]. now rewrite compare_ok, !exact_at_ok.
  Qed.

  Definition power_over n first last X :=
    let (a, b) := count_over n first last in
    if (a =? b)%Z then power bits X a else
    require is_pos (lo X) in let? A := power bits X a in let? B := power bits X b in Some (hull A B).

  Lemma power_over_ok n first last x X i :
    (first <= i <= last)%Z -> x ∈ X -> whenever (power_over n first last X) (inside (powerRZ x (count_at n i))).
  Proof.
    intros Hi Hx. generalize (count_over_ok n _ _ _ Hi). unfold power_over. destruct count_over as [a b].
    cbn [fst snd]. intros Hn. case Z.eqb_spec; intros; [replace (count_at n i) with a by lia; now apply power_ok|].
    case is_pos_spec; [intros Hpos | easy].
    apply (whenever_bind (power_ok bits a Hx)). intros A HA. apply (whenever_bind (power_ok bits b Hx)). intros B HB.
    apply (hull_between _ _ _ _ _ HA HB), power_between; [destruct Hx; lra | easy].
  Qed.

  (** Constants are enclosed once, before the block is given. A division by what may be zero gives None. *)
  Fixpoint formula_over (f : formula) : Z -> Z -> option interval :=
    match f with
    | Constant n => let C := Some (enclose bits n) in fun _ _ => C
    | Class => fun first last => Some (integers first last)
    | Length => let C := Some (integer N) in fun _ _ => C
    | Apply op a b =>
        let over_a := formula_over a in let over_b := formula_over b in fun first last =>
        let? A := over_a first last in let? B := over_b first last in
        match op with
        | Add => Some (add bits A B)
        | Sub => Some (sub bits A B)
        | Mul => Some (mul bits A B)
        | Div => div bits A B
        | Min => Some (minimum A B)
        | Max => Some (maximum A B)
        | Compare rel =>
            Some match order_over a b first last A B with
                 | Some known => integer (if relates rel known then 1 else 0)
                 | None => Interval zero one
                 end
        end
    | Abs a => let over_a := formula_over a in fun first last => let? A := over_a first last in Some (absolute A)
    | Power base n =>
        let over_base := formula_over base in fun first last =>
        let? X := over_base first last in power_over n first last X
    | If test yes no =>
        let over_test := formula_over test in let over_yes := formula_over yes in let over_no := formula_over no in
        fun first last =>
        let? T := over_test first last in
        match order_over test (Constant 0) first last T (integer 0) with
        | Some known => if relates Unequal known then over_yes first last else over_no first last
        | None => let? A := over_yes first last in let? B := over_no first last in Some (hull A B)
        end
    end.

  Lemma formula_over_ok f first last i :
    (first <= i <= last)%Z -> whenever (formula_over f first last) (inside (formula_at N f i)).
  Proof.
    intros Hi. induction f as [n | | | op a Ha b Hb | a Ha | a Ha n | test Ht a Ha b Hb]; cbn [formula_over formula_at].
    - apply enclose_ok.
    - now apply integers_ok.
    - apply integer_ok.
    - apply (whenever_bind Ha). intros A HA. apply (whenever_bind Hb). intros B HB.
      destruct op; cbn [operate whenever]; auto using div_ok with enclosure.
      generalize (order_over_ok _ _ _ _ _ _ _ Hi HA HB). destruct order_over.
      + intros ->. destruct relates; apply integer_ok.
      + intros _. unfold inside. cbn [lo hi]. rewrite zero_real, one_real. destruct relates; lra.
    - apply (whenever_bind Ha), absolute_ok.
    - apply (whenever_bind Ha). intros X. now apply power_over_ok.
    - apply (whenever_bind Ht). intros T HT. generalize (order_over_ok _ (Constant 0) _ _ _ (integer 0) _ Hi HT).
      cbn [formula_at]. rewrite value_0. intros H. specialize (H (integer_ok 0)). destruct order_over.
      + rewrite H. now destruct relates.
      + apply (whenever_bind Ha). intros A HA. apply (whenever_bind Hb). intros B HB.
        apply hull_ok. destruct relates; auto.
  Qed.
End Formulas.

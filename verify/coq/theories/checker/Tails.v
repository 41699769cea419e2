(** The mean fitness and the distribution, where the fitness is 0 from class n on and the mean fitness is near 0.

    Class n is the twist. The classes below it are swept, and the binomial law stands for those above. *)

From CrowKimura Require Export Checker.
From CrowKimura Require Import NeutralTail Moments.

Definition either_sign X := Interval (negate (hi X)) (hi X).

Lemma either_sign_ok y x X : Rabs y <= x -> x ∈ X -> y ∈ either_sign X.
Proof. intros H []. split; cbn [either_sign lo hi]; rewrite ?negate_real; revert H; split_Rabs; lra. Qed.

Section Tails.
  Variables (bits : bigZ) (N : Z) (mu mu_back : number) (c : chain) (n : Z).
  Local Notation c' := (mirror_chain c).

  (** The binomial law's mass from class n on, per unit of that of class n. *)
  Definition neutral_mass : option interval :=
    let? odds := div_positive bits (enclose bits mu) (enclose bits mu_back) in
    let? all := power bits (add bits (integer 1) odds) N in
    descend (fun k M =>
      div_positive bits (mul bits (sub bits M (integer 1)) (backward_at c (n - k + 1))) (forward_at c (n - k)))
    1 n all.

  Variable neutral : interval.

  (** The tail's mass and a range for its surpluses, for a mean fitness in X. *)
  Definition tail_at (X : interval) : option (interval * interval) :=
    let swing := mul bits (integer 2) (mul bits (absolute X) neutral) in
    let? share := div_positive bits swing (backward_at c n) in
    let blur := mul bits (mul bits (integer 4) (integer N)) share in
    require at_most (hi blur) one in Some (add bits neutral (either_sign (mul bits blur neutral)), either_sign swing).

  Definition last_pivot_with (x leftward : float) :=
    let? (V, _) := tail_at (point x) in Some (add bits (mul bits (point x) V) (point leftward)).

  Definition is_ceiling (x : float) : option unit :=
    let? leftward := lower_drain bits c' x Swept (N - n) N in
    let? gamma := last_pivot_with x leftward in require is_nonneg (lo gamma) in Some tt.

  Definition is_floor (x : float) : option unit :=
    match upper_drain bits c' x (N - n) N with
    | Some leftward => let? gamma := last_pivot_with x leftward in require negb (is_pos (hi gamma)) in Some tt
    | None => Some tt
    end.

  (** The frequencies from class i on. *)
  Fixpoint onwards (surpluses : interval) (count : nat) (i : Z) (P : interval) : list interval :=
    P :: match count, div_positive bits (forward_at c i) (add bits (backward_at c (i + 1)) surpluses) with
         | S count, Some ratio => onwards surpluses count (i + 1) (mul bits P ratio)
         | _, _ => []
         end.

  (** The sum of i ^ k * r_i * p_i over the classes below n. *)
  Definition selected (P : Z -> option interval) (k : positive) : option interval :=
    descend (fun i total =>
      let? r := fitness_over c i i in let? Q := P i in
      Some (add bits (mul bits (mul bits (repeated bits (integer i) k) r) Q) total)) 0 (n - 1) (integer 0).

  Definition moments X P (k : positive) : option interval :=
    let '(whole, f, b) := (forward_at c 0, forward_at c (N - 1), backward_at c 1) in
    let? A := selected P 1 in
    let? first := div_positive bits (add bits A whole) (add bits X (add bits f b)) in
    match k with
    | 1%positive => Some first
    | 2%positive =>
        let? B := selected P 2 in
        div_positive bits
          (add bits (add bits B whole) (mul bits (add bits (mul bits (integer 2) whole) (sub bits b f)) first))
          (add bits X (mul bits (integer 2) (add bits f b)))
    | _ => None
    end.

  (** It has the frequencies up to the class [farthest]. *)
  Definition tail_distribution (farthest : Z) (X : interval) : option spread :=
    let? (V, surpluses) := tail_at X in
    let? leftward := profile_at bits c' X Swept (N - n) N in
    let? P := div_positive bits (integer 1) (add bits V (mass_in leftward)) in
    let above := lookup (onwards surpluses (Z.to_nat (Z.min farthest N - n)) n P) in
    let below := lookup (products bits P (ratios leftward)) in
    let frequency i := if (n <=? i)%Z then above (i - n)%Z else below (n - i)%Z in
    Some (Spread frequency (moments X frequency)).

  Context {r : Z -> R} {lambda : R} {p : Z -> R}.
  Local Notation m := (crow_kimura N r (value mu) (value mu_back)).
  Context (Hc : describes c m) (Hmu : 0 < value mu) (Hback : 0 < value mu_back) (He : equilibrium m lambda p).
  Hypothesis Hn : (0 < n <= N)%Z.
  Hypothesis Hzero : forall i, (n <= i <= N)%Z -> r i = 0.

  Let HN : (1 <= N)%Z := ltac:(lia).
  Let Hm : irreducible m := crow_kimura_irreducible N r _ _ HN Hmu Hback.
  Let Hc' := mirror_chain_ok Hc.
  Let Hm' := mirror_irreducible Hm.
  Let He' := mirror_equilibrium Hm He.
  Let Hforward := forward_at_ok Hc.
  Let Hbackward := backward_at_ok Hc.
  Local Notation blur := (@blur N r (value mu) (value mu_back) n).

  Lemma neutral_mass_ok : whenever neutral_mass (inside (tail_mass m 0 n)).
  Proof.
    apply (whenever_bind (div_positive_ok bits (enclose_ok _ mu) (enclose_ok _ mu_back))). intros odds [_ Hodds].
    apply (whenever_bind (power_ok bits N (add_ok bits _ _ _ _ (integer_ok 1) Hodds))). intros all Hall.
    replace (tail_mass m 0 n) with (tail_mass m 0 (n - (1 - 1))) by (f_equal; lia).
    apply (descend_ok (fun k M => tail_mass m 0 (n - k) ∈ M)); [lia | now rewrite Z.sub_diag, neutral_first|].
    intros k M Hk HM. replace (n - (k - 1))%Z with (n - k + 1)%Z by ring.
    apply (whenever_weaken (div_positive_ok bits (mul_ok bits _ _ _ _ (sub_ok bits _ _ _ _ HM (integer_ok 1))
                                                   (Hbackward (n - k + 1)%Z)) (Hforward (n - k)%Z))).
    intros Q [pos HQ]. pose proof (backward_pos Hm (n - k + 1) ltac:(simpl; lia)).
    rewrite (proj2 (tail_mass_ok m 0 0) (n - k)%Z) in HQ by (simpl; lia). unfold tail_step in HQ.
    rewrite Z.add_simpl_r in HQ. revert HQ. set (y := _ / forward m _).
    now replace y with (tail_mass m 0 (n - k + 1)) by (unfold y; field; lra).
  Qed.

  Hypothesis Hneutral : tail_mass m 0 n ∈ neutral.

  Lemma tail_at_ok x X V :
    x ∈ X -> is_tail_mass m x n V ->
    whenever (tail_at X) (fun '(M, surpluses) =>
      blur x <= 1 /\ V n ∈ M /\ forall i, (n <= i <= N)%Z -> x * V i ∈ surpluses).
  Proof.
    intros HX HV. unfold tail_at. set (W := mul bits (integer 2) _).
    assert (HW : @swing N r (value mu) (value mu_back) n x ∈ W) by (apply mul_ok; auto with enclosure).
    apply (whenever_bind (div_positive_ok bits HW (Hbackward n))). intros share [_ Hshare]. set (B := mul bits _ share).
    assert (HB : blur x ∈ B) by (apply mul_ok; auto with enclosure).
    apply whenever_require. intros small%at_most_le. rewrite one_real in small.
    apply (Rle_trans _ _ _ (proj2 HB)) in small.
    destruct (near_neutral HN Hmu Hback n Hn x V HV small) as [near H]. split; [easy|]. split.
    - rewrite <- (Rplus_minus (tail_mass m 0 n) (V n)). apply add_ok, (either_sign_ok _ _ _ near), mul_ok; easy.
    - intros i Hi. now apply (either_sign_ok _ _ _ (proj1 (H i Hi))).
  Qed.

  Local Notation leftward := (drain (mirror m) (reversed N p) (N - n)).

  Lemma last_pivot_with_ok (x bound : float) :
    whenever (last_pivot_with x bound) (fun gamma =>
      (x < lambda -> lo gamma < bound - leftward) /\ (lambda < x -> bound - leftward < hi gamma)).
  Proof.
    apply (whenever_bind (tail_at_ok _ _ _ (point_ok x) (tail_mass_ok m x n))). intros [V ?] (small & HV & _).
    destruct (add_ok bits _ _ _ _ (mul_ok bits _ _ _ _ (point_ok x) HV) (point_ok bound)).
    generalize (tail_drain HN Hmu Hback n Hn He Hzero x small), (twist_drains He n ltac:(simpl; lia)).
    cbn [whenever]. change (size m) with N. change (fitness m n) with (r n). rewrite Hzero by lia. lra.
  Qed.

  Lemma is_ceiling_ok (x : float) : whenever (is_ceiling x) (fun _ => lambda <= x).
  Proof.
    destruct (Rle_lt_dec lambda x) as [? | Hx]; [now destruct is_ceiling|].
    eapply whenever_bind; [apply (lower_drain_ok bits c' Hc' Hm' He'); simpl; (lra || lia)|]. intros bound Hbound.
    apply (whenever_bind (last_pivot_with_ok x bound)). intros gamma H. change (size m) with N in Hbound.
    case is_nonneg_spec; [cbn [whenever]; lra | easy].
  Qed.

  Lemma is_floor_ok (x : float) : whenever (is_floor x) (fun _ => x <= lambda).
  Proof.
    destruct (Rle_lt_dec x lambda) as [? | Hx]; [now destruct is_floor|]. unfold is_floor.
    generalize (upper_drain_ok bits c' Hc' Hm' He' x (N - n) N ltac:(lra) ltac:(lia) ltac:(simpl; lia)).
    destruct upper_drain as [bound|]; [intros Hbound | easy]. change (size m) with N in Hbound.
    apply (whenever_bind (last_pivot_with_ok x bound)). intros gamma H.
    case is_pos_spec; [easy | cbn [whenever negb]; lra].
  Qed.

  Lemma onwards_ok surpluses count :
    (forall i, (n <= i <= N)%Z -> lambda * (1 + beyond m p i) ∈ surpluses) ->
    forall i P, (n <= i)%Z -> (i + Z.of_nat count <= N)%Z -> p i ∈ P -> encloses p i (onwards surpluses count i P).
  Proof.
    intros H. induction count as [|count IH]; intros i P Hi Hcount HP; (split; [easy|]); [easy|].
    generalize (div_positive_ok bits (Hforward i) (add_ok bits _ _ _ _ (Hbackward (i + 1)%Z) (H (i + 1)%Z ltac:(lia)))).
    destruct div_positive as [ratio|]; [intros [_ Hratio] | easy]. apply IH; [lia | lia|].
    destruct (eliminate Hm He (i + 1) ltac:(simpl; lia)) as (_ & E & _).
    rewrite Z.add_simpl_r, (tail_surplus HN Hmu Hback n Hn He Hzero) in E by lia. rewrite <- E in Hratio.
    pose proof (frequency_pos He i ltac:(simpl; lia)).
    replace (p (i + 1)%Z) with (p i * (p (i + 1)%Z / p i)) by (field; lra). now apply mul_ok.
  Qed.

  Lemma moments_ok X P k :
    lambda ∈ X -> (forall i, whenever (P i) (inside (p i))) ->
    whenever (moments X P k) (inside (moment m p (Pos.to_nat k))).
  Proof.
    intros HX HP.
    assert (H : forall k, whenever (selected P k) (inside (sum (fun i => IZR i ^ Pos.to_nat k * r i * p i) 0 N))).
    { intros j. apply (descend_ok (fun i T => sum (fun i => IZR i ^ Pos.to_nat j * r i * p i) (i + 1) N ∈ T) _ 0);
        [lia | |].
      - rewrite sum_zero; [apply integer_ok|]. intros i Hi. rewrite Hzero by lia. ring.
      - intros i T Hi HT. apply (whenever_bind (fitness_over_ok Hc i i i ltac:(lia))). intros F HF.
        apply (whenever_bind (HP i)). intros Q HQ. cbn [whenever]. rewrite Z.sub_add, sum_first by lia.
        apply add_ok; [|easy]. apply mul_ok; [|easy]. apply mul_ok; [apply repeated_ok, integer_ok | easy]. }
    assert (solved : forall y a b A B, y * b = a -> a ∈ A -> b ∈ B -> whenever (div_positive bits A B) (inside y)).
    { intros y a b A B <- HA HB. apply (whenever_weaken (div_positive_ok bits HA HB)). intros Q [pos HQ].
      now replace y with (y * b / b) by (field; lra). }
    apply (whenever_bind (H 1%positive)). intros A HA.
    eapply whenever_bind; [apply (solved _ _ _ _ _ (first_moment HN Hm He)); apply add_ok; auto with enclosure|].
    intros first Hfirst. destruct k as [|[]|]; try easy. apply (whenever_bind (H 2%positive)). intros B HB.
    apply (solved _ _ _ _ _ (second_moment HN Hm He)); apply add_ok; auto 6 with enclosure.
  Qed.

  Lemma tail_distribution_ok farthest X : lambda ∈ X -> whenever (tail_distribution farthest X) (is_spread m p).
  Proof.
    intros HX. apply (whenever_bind (tail_at_ok _ _ _ HX (true_tail_mass HN Hmu Hback n Hn He Hzero))).
    intros [V surpluses] (_ & HV & Hsurpluses).
    eapply whenever_bind; [apply (profile_at_ok bits c' Hc' Hm' He'); (easy || (simpl; lia))|].
    intros left (_ & mass & _ & ? & ?).
    apply (whenever_bind (div_positive_ok bits (integer_ok 1) (add_ok bits _ _ _ _ HV mass))).
    generalize (twist_frequency He n ltac:(simpl; lia)). change (size m) with N in *. intros ->.
    unfold Rdiv. rewrite Rinv_inv, Rmult_1_l. intros P [_ HP]. cbv zeta. set (frequency := fun i : Z => _).
    enough (G : forall i, whenever (frequency i) (inside (p i))) by (split; [easy | intros k; now apply moments_ok]).
    intros i. unfold frequency. case Z.leb_spec; intros Hi.
    - apply encloses_lookup, onwards_ok; (easy || lia).
    - rewrite <- (reversed_twice N p) in HP |- *. replace (n - i)%Z with (N - i - (N - n))%Z by lia.
      apply encloses_lookup, (products_ok bits He'); (easy || lia).
  Qed.
End Tails.

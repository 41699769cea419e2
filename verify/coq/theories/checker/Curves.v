(** A formula as a function of x = i / N: its exact values, its pieces without conditions, and their slopes. *)

From CrowKimura Require Export Rationals Slopes.

(** The formula with x for i, and 1 for N. *)
Fixpoint curve (f : formula) (x : R) : R :=
  match f with
  | Constant n => value n
  | Class => x
  | Length => 1
  | Apply op a b => operate op (curve a x) (curve b x)
  | Abs a => Rabs (curve a x)
  | Power base n => powerRZ (curve base x) (count_at n 0)
  | If test yes no => if relates Unequal (order (curve test x) 0) then curve yes x else curve no x
  end.

Definition is_nought (f : formula) : bool := match f with Constant n => holds Equal n 0 | _ => false end.

Lemma is_nought_ok f x : is_nought f = true -> curve f x = 0.
Proof. destruct f; try discriminate. intros H%(holds_ok Equal). now rewrite value_0 in H. Qed.

(** The d for which scaling i and N by t scales the formula by t^d. *)
Fixpoint degree (f : formula) : option Z :=
  match f with
  | Constant _ => Some 0
  | Class | Length => Some 1
  | Apply op a b =>
      let? d := degree a in let? e := degree b in
      match op with
      | Mul => Some (d + e)
      | Div => Some (d + - e)
      | Compare _ => require d =? e in Some 0
      | Sub => require (d =? e) || is_nought a in Some e
      | _ => require d =? e in Some d
      end
  | Abs a => degree a
  | Power base (Whole n) => let? d := degree base in Some (d * n)
  | Power _ _ => None
  | If test yes no => let? _ := degree test in let? d := degree yes in let? e := degree no in require d =? e in Some d
  end%Z.

Lemma order_scaled t x y : 0 < t -> order (t * x) (t * y) = order x y.
Proof. intros Ht. unfold order. repeat destruct Rlt_dec; (reflexivity || nra). Qed.

Lemma power_of_power t d n : 0 < t -> powerRZ (powerRZ t d) n = powerRZ t (d * n).
Proof.
  intros Ht. assert (H : forall k, powerRZ t d ^ k = powerRZ t (d * Z.of_nat k)).
  { induction k as [|k IH]; [now rewrite Z.mul_0_r|].
    rewrite Nat2Z.inj_succ, Z.mul_succ_r, powerRZ_add, <- IH by lra. apply Rmult_comm. }
  destruct n; cbn [powerRZ]; [now rewrite Z.mul_0_r | rewrite H | rewrite H, <- powerRZ_neg']; f_equal; lia.
Qed.

Lemma degree_ok N i f :
  0 < IZR N -> whenever (degree f) (fun d => formula_at N f i = powerRZ (IZR N) d * curve f (IZR i / IZR N)).
Proof.
  intros HN. pose proof (fun d => powerRZ_lt _ d HN) as pos.
  induction f as [n | | | op a Ha b Hb | a Ha | a Ha n | test Ht a Ha b Hb]; cbn [degree formula_at curve].
  1-3: cbn [whenever]; simpl powerRZ; field; lra.
  - apply (whenever_bind Ha). intros d ->. apply (whenever_bind Hb). intros e ->. pose proof (Rlt_le _ _ (pos d)).
    destruct op; try (apply whenever_require; intros <-%Z.eqb_eq); cbn [whenever operate].
    + ring.
    + apply whenever_require. intros [<-%Z.eqb_eq | E]%orb_prop; cbn [whenever]; [|rewrite (is_nought_ok a _ E)]; ring.
    + rewrite powerRZ_add by lra. ring.
    + unfold Rdiv. rewrite powerRZ_add, powerRZ_neg', Rinv_mult by lra. ring.
    + generalize (pos d). unfold Rmin. repeat destruct Rle_dec; nra.
    + now apply RmaxRmult.
    + rewrite order_scaled by easy. symmetry. apply Rmult_1_l.
  - apply (whenever_weaken Ha). intros d ->. now rewrite Rabs_mult, Rabs_pos_eq by apply Rlt_le, pos.
  - destruct n; try easy. apply (whenever_bind Ha). intros d ->. cbn [whenever count_at].
    now rewrite powerRZ_mult, power_of_power.
  - apply (whenever_bind Ht). intros c ->. apply (whenever_bind Ha). intros d ->. apply (whenever_bind Hb). intros e ->.
    apply whenever_require. intros <-%Z.eqb_eq. cbn [whenever].
    rewrite <- (order_scaled _ (curve test _) 0 (pos c)), Rmult_0_r. now destruct relates.
Qed.

Fixpoint exact_curve (f : formula) (x : bigQ) : bigQ :=
  match f with
  | Constant n => exact n
  | Class => x
  | Length => rational 1
  | Apply op a b => exactly op (exact_curve a x) (exact_curve b x)
  | Abs a => let y := exact_curve a x in exactly Max y (exactly Sub (rational 0) y)
  | Power base n => BigQ.power (exact_curve base x) (count_at n 0)
  | If test yes no =>
      if relates Unequal (BigQ.compare (exact_curve test x) (rational 0)) then exact_curve yes x else exact_curve no x
  end.

Lemma exact_curve_ok f x : of_rational (exact_curve f x) = curve f (of_rational x).
Proof.
  induction f; cbn [exact_curve curve]; rewrite ?exactly_ok, ?rational_power_ok, ?compare_ok, ?rational_ok;
    auto using exact_ok; try congruence.
  - rewrite IHf. unfold operate, Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra.
  - rewrite IHf1. now destruct relates.
Qed.

Definition order_at f g (x : number) := BigQ.compare (exact_curve f (exact x)) (exact_curve g (exact x)).

Lemma order_at_ok f g x : order_at f g x = order (curve f (value x)) (curve g (value x)).
Proof. unfold order_at. now rewrite compare_ok, !exact_curve_ok, exact_ok. Qed.

(** * Conditions *)

Fixpoint fixed (f : formula) : bool :=
  match f with
  | Constant _ | Length => true
  | Apply _ a b => fixed a && fixed b
  | Abs a | Power a _ => fixed a
  | Class | If _ _ _ => false
  end.

Lemma fixed_ok f x : fixed f = true -> curve f x = curve f 0.
Proof. induction f; cbn [fixed curve]; try easy; [intros [->%IHf1 ->%IHf2]%andb_prop | intros ->%IHf ..]; easy. Qed.

Definition straight (f : formula) : bool := match f with Class | Apply Div Class Length => true | _ => fixed f end.

Lemma straight_ok f : straight f = true -> exists a b, forall x, curve f x = a * x + b.
Proof.
  intros H. assert (f = Class \/ f = Apply Div Class Length \/ fixed f = true) as [-> | [-> | E]].
  { destruct f as [| | | [] [] b | | |]; auto. destruct b; auto. }
  1-2: exists 1, 0; intros; simpl; field.
  exists 0, (curve f 0). intros x. rewrite (fixed_ok f x E). ring.
Qed.

Section Piece.
  Variables first last : number.

  (** Two straight lines keep their order strictly between the ends, unless the ends disagree. *)
  Definition order_between f g :=
    require straight f && straight g in
    match order_at f g first, order_at f g last with
    | Lt, Gt | Gt, Lt => None
    | Eq, known | known, _ => Some known
    end.

  (** A formula without conditions that equals [f] strictly between the ends. *)
  Fixpoint piece (f : formula) : option formula :=
    match f with
    | Apply op a b =>
        let? a := piece a in let? b := piece b in
        match op with
        | Compare rel => let? known := order_between a b in Some (if relates rel known then Length else Constant 0)
        | _ => Some (Apply op a b)
        end
    | Abs a => let? a := piece a in Some (Abs a)
    | Power a n => let? a := piece a in Some (Power a n)
    | If test yes no =>
        let? test := piece test in let? known := order_between test (Constant 0) in
        if relates Unequal known then piece yes else piece no
    | _ => Some f
    end.

  Context {x : R} (Hx : value first < x < value last).

  Lemma order_between_ok f g : whenever (order_between f g) (eq (order (curve f x) (curve g x))).
  Proof.
    apply whenever_require. intros [(a & b & Ef)%straight_ok (c & d & Eg)%straight_ok]%andb_prop.
    rewrite !order_at_ok, !Ef, !Eg. revert Hx. generalize (value first) (value last). clear. intros u v Hx.
    assert (E : forall y, order (a * y + b) (c * y + d) = order ((a - c) * y) (d - b)).
    { intros y. unfold order. repeat destruct Rlt_dec; (reflexivity || lra). }
    rewrite !E. generalize (a - c) (d - b). clear E. intros k t.
    assert (k * u < k * x < k * v \/ k * v < k * x < k * u \/ k * u = k * x /\ k * v = k * x) as H.
    { destruct (Rtotal_order 0 k) as [? | [<- | ?]]; [left | right; right | right; left]; nra. }
    revert H. generalize (k * u) (k * x) (k * v). clear. intros U Y V H.
    assert (spec : forall y, CompareSpec (y = t) (y < t) (t < y) (order y t)).
    { intros y. unfold order. repeat destruct Rlt_dec; constructor; lra. }
    destruct (spec U), (spec V), (spec Y); cbn [whenever]; (trivial || lra).
  Qed.

  Lemma piece_ok f : whenever (piece f) (fun g => curve f x = curve g x).
  Proof.
    induction f as [n | | | op a Ha b Hb | a Ha | a Ha n | test Ht a Ha b Hb]; cbn [piece curve]; try easy.
    - apply (whenever_bind Ha). intros a' ->. apply (whenever_bind Hb). intros b' ->. destruct op; try easy.
      apply (whenever_bind (order_between_ok a' b')). intros known <-. cbn [whenever operate].
      destruct relates; [easy | symmetry; apply value_0].
    - apply (whenever_bind Ha). now intros a' ->.
    - apply (whenever_bind Ha). now intros a' ->.
    - apply (whenever_bind Ht). intros test' ->. apply (whenever_bind (order_between_ok test' (Constant 0))).
      cbn [curve]. rewrite value_0. intros known <-. now destruct relates.
  Qed.
End Piece.

(** * Slopes *)

Fixpoint jet_over (bits : bigZ) (X : interval) (f : formula) : option jet :=
  match f with
  | Constant n => Some (flat (enclose bits n))
  | Class => Some (identity X)
  | Length => Some (flat (integer 1))
  | Apply op a b =>
      let? J := jet_over bits X a in let? K := jet_over bits X b in
      match op with
      | Add => Some (plus bits J K)
      | Sub => Some (plus bits J (negative K))
      | Mul => Some (times bits J K)
      | Div => let? L := reciprocal bits K in Some (times bits J L)
      | Min => Some (negative (upper (negative J) (negative K)))
      | Max => Some (upper J K)
      | Compare _ => None
      end
  | Abs a => let? J := jet_over bits X a in Some (upper J (negative J))
  | Power a n =>
      let? J := jet_over bits X a in
      match count_at n 0 with
      | Z0 => Some (flat (integer 1))
      | Zpos k => Some (raised bits J k)
      | Zneg k => reciprocal bits (raised bits J k)
      end
  | If _ _ _ => None
  end.

Lemma jet_over_ok bits X f : whenever (jet_over bits X f) (sloped X (curve f)).
Proof.
  induction f as [n | | | op a Ha b Hb | a Ha | a Ha n |]; cbn [jet_over]; try easy.
  - apply flat_ok, enclose_ok.
  - apply identity_ok.
  - apply (flat_ok X 1), integer_ok.
  - apply (whenever_bind Ha). intros J HJ. apply (whenever_bind Hb). intros K HK. destruct op; [..| easy].
    + exact (plus_ok bits X HJ HK).
    + exact (plus_ok bits X HJ (negative_ok X HK)).
    + exact (times_ok bits X HJ HK).
    + apply (whenever_bind (reciprocal_ok bits X HK)). intros L. exact (times_ok bits X HJ).
    + apply (sloped_ext X _ (negative_ok X (upper_ok X (negative_ok X HJ) (negative_ok X HK)))). intros x _.
      now rewrite <- Ropp_Rmin, Ropp_involutive.
    + exact (upper_ok X HJ HK).
  - apply (whenever_bind Ha). intros J HJ. apply (sloped_ext X _ (upper_ok X HJ (negative_ok X HJ))). intros x _.
    cbn [curve]. unfold Rabs, Rmax. destruct Rcase_abs, Rle_dec; lra.
  - apply (whenever_bind Ha). intros J HJ. cbn [curve]. destruct (count_at n 0) as [|k|k].
    + apply (flat_ok X 1), integer_ok.
    + exact (raised_ok bits X k HJ).
    + exact (reciprocal_ok bits X (raised_ok bits X k HJ)).
Qed.

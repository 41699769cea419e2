(** A well: a range of classes whose pivots are close to polynomials, so that none of them is visited.

    The polynomials split each bond into two shares, and a class's row is the value of lambda at which its shares add
    up to its diagonal entry. If lambda lay beyond every row, then the equilibrium's shares would have to differ from
    these at the centre. But the differences die away from both edges. *)

From CrowKimura Require Export Smooth Damping.

(** With t = (i - centre) / reach, the pivot of class i is near the polynomial number i mod the period. *)
Record well := Well { centre : Z; reach : Z; estimate : number; polynomials : list (list number); terms : Z }.

Section Wells.
  Variables (bits : bigZ) (N : Z) (l : landscape) (mu mu_back : number) (c : chain).
  Variables (above : bool) (x : float) (w : well).

  Local Notation first := (centre w - reach w)%Z.
  Local Notation last := (centre w + reach w)%Z.
  Let signed X := if above then X else opp X.

  Section Rounded.
    Variables (period : Z) (coefficients : Z -> list float) (level slack : float).

    Definition row_holds (i : Z) : bool :=
      let (degree, I) := (Z.to_nat (terms w), line (centre w) (reach w)) in
      if let? D := diagonal_along bits N degree I first last mu mu_back l period i level in
         let? step := div_positive bits (integer 1) (integer (reach w)) in
         let here := map point (coefficients (i mod period)) in
         let next := composed bits degree (coefficients ((i + 1) mod period)) [step; integer 1] in
         let defect := less bits (product bits degree (less bits D here) next)
           (bond_along bits N degree I mu mu_back 0) in
         require is_pos (lo (range bits next)) && is_nonneg (lo (signed (range bits defect))) in Some tt
      then true else false.

    (** The shares of the lower and of the upper class, for the bonds of a block that are congruent to i. *)
    Definition pivot_over a b i :=
      let? T := div_positive bits (integers (a - centre w) (b - centre w)) (integer (reach w)) in
      Some (values bits T (map point (coefficients (i mod period)))).

    Definition split_over a b i :=
      let? P := pivot_over (a + 1) (b + 1) (i + 1) in
      let? B := product_over c a b in
      let? Q := div_positive bits B P in Some (Q, P).

    Definition right_arm a b k := split_over (centre w + a - 1) (centre w + b - 1) (centre w + k - 1).
    Definition left_arm a b k := let? (Q, P) := split_over (centre w - b) (centre w - a) (centre w - k) in Some (P, Q).

    Definition refutes_rounded (at_first at_last : float) : option unit :=
      require ((0 <? period) && (0 <? reach w) && (0 <? first) && (last <? N))%Z in
      require is_nonneg slack &&
              is_nonneg (lo (sub bits (signed (sub bits (point x) (point level)))
                  (add bits (point slack) (point slack)))) in
      require every row_holds first (first + period - 1) in
      let? (Q, _) := split_over last last last in
      let? P := pivot_over first first first in
      require dies_away bits above period slack right_arm (reach w) (hi (signed (sub bits (point at_last) Q))) in
      require dies_away bits above period slack left_arm (reach w) (hi (signed (sub bits (point at_first) P))) in
      Some tt.
  End Rounded.

  (** Refutes that lambda is above x while the shares that leave the well are at most these two numbers; or, unless
      [above], that it is below x while they are at least these. *)
  Definition refutes (at_first at_last : float) : option unit :=
    let find := lookup (map (map (fun n => lo (enclose bits n))) (polynomials w)) in
    let level := half (add_down bits x (lo (enclose bits (estimate w)))) in
    let slack := half (half (lo (signed (sub bits (point x) (point level))))) in
    refutes_rounded (Z.of_nat (length (polynomials w))) (fun j => match find j with Some P => P | None => [] end)
      level slack at_first at_last.

  Local Notation m := (model_of N l (PerSite mu mu_back)).
  Context {lambda : R} {p : Z -> R} (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p).
  Let s := if above then 1 else -1.

  Lemma signed_ok y Y : y ∈ Y -> s * y ∈ signed Y.
  Proof.
    unfold s, signed. destruct above; [now rewrite Rmult_1_l | replace (-1 * y) with (- y) by ring; apply opp_ok].
  Qed.

  Section Soundness.
    Variables (period : Z) (coefficients : Z -> list float) (level slack : float).
    Hypothesis Hperiod : (0 < period)%Z.

    Let L i := polynomial (coefficients (i mod period)) ((IZR i - IZR (centre w)) / IZR (reach w)).
    Let U i := bond m i / L (i + 1).

    Lemma rows_ok :
      every (row_holds period coefficients level) first (first + period - 1) = true ->
      forall i, (first <= i <= last)%Z -> 0 < L (i + 1) /\ 0 <= s * (diagonal m level i - L i - U i).
    Proof.
      intros rows i Hi. destruct (counterpart period first i) as (j & ? & ? & same); try lia.
      generalize (every_ok rows j ltac:(lia)). unfold row_holds. rewrite (Zplus_mod j), same, <- Zplus_mod.
      destruct (place_on_line _ _ _ Hi) as [Ht HI%line_ok]. set (t := _ / _) in Ht, HI. set (degree := Z.to_nat _).
      generalize (diagonal_along_ok bits N degree _ _ _ mu mu_back Ht HI Hi l period j level (eq_sym same)).
      destruct diagonal_along as [D|]; [intros HD | easy].
      generalize (div_positive_ok bits (integer_ok 1) (integer_ok (reach w))).
      destruct div_positive as [step|]; [intros [pos Hstep] | easy]. cbn [bind]. set (next := composed _ _ _ _).
      assert (Hnext : expands t (L (i + 1)) next).
      { apply (composed_ok bits Ht), (expands_eq _ (cons_ok _ _ _ _ Hstep (constant_ok _ _ (integer_ok 1)))).
        unfold t. rewrite plus_IZR. field. lra. }
      destruct andb eqn:E; [intros _ | easy]. apply andb_prop in E as [HL%(positive_ok (range_ok bits Ht Hnext)) E].
      split; [easy|]. apply Rmult_le_reg_r with (1 := HL).
      replace (s * _ * _) with (s * ((diagonal m level i - L i) * L (i + 1) - bond m (i + 0)))
        by (rewrite Z.add_0_r; unfold U; field; lra).
      rewrite Rmult_0_l. revert E. apply nonneg_ok, signed_ok, (range_ok bits Ht), less_ok; [|now apply bond_along_ok].
      apply (product_ok bits Ht); [apply less_ok, polynomial_ok|]; easy.
    Qed.

    Lemma pivot_over_ok a b i j n :
      (a <= j <= b)%Z -> j = (i + n * period)%Z -> whenever (pivot_over period coefficients a b i) (inside (L j)).
    Proof.
      intros Hj E. assert (Hj' : (a - centre w <= j - centre w <= b - centre w)%Z) by lia.
      apply (whenever_bind (div_positive_ok bits (integers_ok _ _ _ Hj') (integer_ok (reach w)))).
      intros T [_ HT]. rewrite minus_IZR in HT. rewrite <- (Z_mod_plus_full i n), <- E.
      apply (values_ok bits _ _ HT), polynomial_ok.
    Qed.

    Lemma split_over_ok a b i j n :
      (a <= j <= b)%Z -> j = (i + n * period)%Z ->
      whenever (split_over period coefficients a b i) (fun '(Q, P) => U j ∈ Q /\ L (j + 1) ∈ P).
    Proof.
      intros Hj E. eapply whenever_bind; [apply (pivot_over_ok _ _ _ (j + 1) n); lia|]. intros P HP.
      apply (whenever_bind (product_over_ok Hc a b j Hj)). intros B HB.
      apply (whenever_bind (div_positive_ok bits HB HP)). now intros Q [].
    Qed.
  End Soundness.

  Lemma refutes_ok (at_first at_last : float) :
    s * x < s * lambda -> s * pivot m lambda p first <= s * at_first -> s * backflow m p last <= s * at_last ->
    whenever (refutes at_first at_last) (fun _ => False).
  Proof.
    intros Hx Hfirst Hlast. unfold refutes. set (q := Z.of_nat _). set (P := fun j : Z => _).
    set (level := half (add_down _ _ _)). set (slack := half _). clearbody q P slack level.
    apply whenever_require. rewrite !andb_true_iff, !Z.ltb_lt. intros [[[Hq Hreach] ?] ?].
    apply whenever_require. intros [Hslack%(nonneg_ok (point_ok slack)) room]%andb_prop.
    apply (@nonneg_ok (s * (x - level) - (slack + slack))) in room; [|auto using signed_ok with enclosure].
    apply whenever_require. intros rows. generalize (rows_ok q P level Hq rows), (split_over_ok q P).
    generalize (pivot_over_ok q P). clear rows.
    set (L i := polynomial (P (i mod q)%Z) ((IZR i - IZR (centre w)) / IZR (reach w))).
    set (U i := bond m i / L (i + 1)%Z).
    intros Hpivot rows Hsplit.
    assert (row : forall i, (first <= i <= last)%Z ->
              slack + slack < s * (pivot m lambda p i - L i) + s * (backflow m p i - U i)).
    { intros i [_ Hi]%rows. unfold pivot, U, L, diagonal in *. lra. }
    assert (bonds : forall i, (first <= i <= last)%Z ->
              0 < U i /\ 0 < L (i + 1)%Z /\ 0 < backflow m p i /\ 0 < pivot m lambda p (i + 1) /\
              backflow m p i * pivot m lambda p (i + 1) = U i * L (i + 1)%Z).
    { intros i Hi. assert (0 < L (i + 1)%Z) by now apply rows. assert (Hi' : (0 <= i < N)%Z) by lia.
      destruct (shares Hm He i Hi') as (? & ? & ->). repeat split; try easy; [|unfold U; field; lra].
      now apply Rdiv_lt_0_compat; [apply (bond_pos Hm)|]. }
    eapply whenever_bind; [apply (Hsplit _ _ _ last 0%Z); lia|]. intros [Q ?] [HQ _].
    eapply whenever_bind; [apply (Hpivot _ _ _ first 0%Z); lia|]. intros F HF.
    apply whenever_require. intros right. apply whenever_require. intros left. cbn [whenever].
    apply (dies_away_ok _ _ _ _ _ _ (fun k => s * (backflow m p (centre w + k) - U (centre w + k)%Z))
             (fun k => U (centre w + k - 1)%Z) (fun k => L (centre w + k - 1 + 1)%Z) Hq Hslack) in right; [| | | |lia|].
    apply (dies_away_ok _ _ _ _ _ _ (fun k => s * (pivot m lambda p (centre w - k) - L (centre w - k)%Z))
             (fun k => L (centre w - k + 1)%Z) (fun k => U (centre w - k)%Z) Hq Hslack) in left; [| | | |lia|].
    - rewrite Z.add_0_r in right. rewrite Z.sub_0_r in left. generalize (row (centre w) ltac:(lia)). lra.
    - intros k Hk. split; apply bonds; lia.
    - intros a b k n Hk. eapply whenever_bind; [apply (Hsplit _ _ _ (centre w - (k - q * n))%Z n); lia|].
      now intros [] [].
    - intros k d Hk Hd small. replace (centre w - (k - 1))%Z with (centre w - k + 1)%Z by ring.
      generalize (row (centre w - k)%Z ltac:(lia)). destruct (bonds (centre w - k)%Z) as (? & ? & ? & ? & ?); [lia|].
      set (j := (centre w - k)%Z) in *.
      generalize (other_share above (L (j + 1)%Z) (U j) (pivot m lambda p (j + 1)) (backflow m p j) d).
      unfold s in *. destruct above; intros G ? ?; apply G; lra.
    - apply Rle_trans with (s * (at_first - L first)); [lra | apply signed_ok; auto with enclosure].
    - intros k Hk. split; apply bonds; lia.
    - intros a b k n Hk. apply (Hsplit _ _ _ _ (- n)%Z); lia.
    - intros k d Hk Hd small. rewrite Z.add_sub_assoc. generalize (row (centre w + k)%Z ltac:(lia)).
      destruct (bonds (centre w + k - 1)%Z) as (? & ? & ? & ? & ?); [lia|]. rewrite Z.sub_add in *.
      set (j := (centre w + k)%Z) in *.
      generalize (other_share above (U (j - 1)%Z) (L j) (backflow m p (j - 1)) (pivot m lambda p j) d).
      unfold s in *. destruct above; intros G ? ?; apply G; lra.
    - apply Rle_trans with (s * (at_last - U last)); [lra | apply signed_ok; auto with enclosure].
  Qed.
End Wells.
